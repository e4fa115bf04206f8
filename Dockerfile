FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Plauncher -pl daemon -am compile jar:jar \
    && mv daemon/target/dependency /lib-varve \
    && mv daemon/target/daemon-*.jar /lib-varve

FROM eclipse-temurin:17-jre
RUN install -d -o 65532 -g 65532 /var/lib/varve
COPY --from=build /lib-varve /opt/varve/lib
USER 65532:65532
WORKDIR /var/lib/varve
ENV LC_ALL=C.UTF-8
EXPOSE 8080 5010
# The shell splits JAVA_OPTS into words, and then gives way, so that SIGTERM reaches the JVM.
ENTRYPOINT ["sh", "-fc", "exec java --add-opens=java.base/java.nio=ALL-UNNAMED $JAVA_OPTS -cp '/opt/varve/lib/*' dev.varve.cli.Main \"$@\"", "varve"]
CMD ["run", "--host", "0.0.0.0"]
