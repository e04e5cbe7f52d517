<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-geometry</artifactId>
  <description>Pose solvers, pose refinement and map initialisation</description>

  <properties>
    <plugin.id>geometry</plugin.id>
  </properties>

</project>
