<?xml version="1.0" encoding="UTF-8"?>
<!-- Unpacked where the main archive was, it adds the plugin to that install. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>loupe-${project.version}</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/plugins</directory>
      <outputDirectory>plugins</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>src/licenses</directory>
      <outputDirectory>licenses/onnxruntime</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
