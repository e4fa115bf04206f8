<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it sets only the versions below. -->
  <groupId>dev.varve</groupId>
  <artifactId>bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <description>The versions of Varve's artifacts that go together.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>mmap-columns</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>tier-policy</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>object-store</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>inventory</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>formats</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>storage-manager</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>bus</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>daemon</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <!-- The clouds' SDKs ask for versions of these two that are too old for Varve, and Maven takes the nearest. -->
      <dependency>
        <groupId>com.fasterxml.jackson</groupId>
        <artifactId>jackson-bom</artifactId>
        <version>2.23.0</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>org.slf4j</groupId>
        <artifactId>slf4j-api</artifactId>
        <version>2.0.20</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.2.0</version>
      </plugin>
      <!-- So that mvn spotless:apply can pass over it. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
