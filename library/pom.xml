<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.pobga</groupId>
    <artifactId>pobga-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>pobga-library</artifactId>
  <description>One learner in the caller's own process, with no Kafka.</description>

  <dependencies>
    <dependency>
      <groupId>dev.pobga</groupId>
      <artifactId>pobga-spec</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
