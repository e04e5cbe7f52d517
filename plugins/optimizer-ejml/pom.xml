<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-optimizer-ejml</artifactId>
  <description>Bundle adjustment and pose graphs in pure Java</description>

  <properties>
    <plugin.id>optimizer-ejml</plugin.id>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.carrotsearch</groupId>
      <artifactId>hppc</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
