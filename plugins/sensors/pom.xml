<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-sensors</artifactId>
  <description>Metres and a place on Earth from GPS, an IMU, speed or a known distance</description>

  <properties>
    <plugin.id>sensors</plugin.id>
  </properties>

  <dependencies>
    <dependency>
      <groupId>net.sf.geographiclib</groupId>
      <artifactId>GeographicLib-Java</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-maps</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-optimizer-ejml</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.carrotsearch</groupId>
      <artifactId>hppc</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
