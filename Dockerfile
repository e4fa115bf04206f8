FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -DskipTests -Dmaven.javadoc.skip -pl daemon -am package \
    && mkdir /opt/varve \
    && tar xzf daemon/target/varve-*.tar.gz --strip-components=1 -C /opt/varve

FROM eclipse-temurin:17-jre
RUN install -d -o 65532 -g 65532 /var/lib/varve
COPY --from=build /opt/varve /opt/varve
ENV PATH=/opt/varve/bin:$PATH
USER 65532:65532
WORKDIR /var/lib/varve
EXPOSE 8080
ENTRYPOINT ["varve"]
CMD ["run", "--host", "0.0.0.0"]
