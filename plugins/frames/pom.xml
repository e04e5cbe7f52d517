<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-frames</artifactId>
  <description>Automatic masks, the causes of breaks, and the choice of images for exports</description>

  <properties>
    <plugin.id>frames</plugin.id>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-opencv</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
