<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it sets the versions of Varve's artifacts and of nothing else. -->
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
