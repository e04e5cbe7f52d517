<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out the published artifacts as a Maven repository, which becomes the install's sdk folder. -->
<project name="sdk" default="repository">
  <macrodef name="publish">
    <attribute name="artifact"/>
    <attribute name="module"/>
    <sequential>
      <copy file="${root}/@{module}/pom.xml" tofile="${sdk}/dev/loupe/@{artifact}/${version}/@{artifact}-${version}.pom"/>
      <copy todir="${sdk}/dev/loupe/@{artifact}/${version}">
        <fileset dir="${root}/@{module}/target" includes="@{artifact}-${version}*.jar" erroronmissingdir="false"/>
      </copy>
    </sequential>
  </macrodef>

  <target name="repository">
    <delete dir="${sdk}"/>
    <publish artifact="loupe" module="."/>
    <publish artifact="loupe-bom" module="framework-api/bom"/>
    <publish artifact="loupe-api" module="framework-api/api"/>
    <publish artifact="loupe-opencv" module="framework-api/opencv"/>
    <publish artifact="loupe-toolkit" module="framework-api/toolkit"/>
    <publish artifact="loupe-host" module="framework-runtime/host"/>
    <publish artifact="loupe-footage" module="framework-runtime/footage"/>
    <publish artifact="loupe-mapfile" module="framework-runtime/mapfile"/>
    <publish artifact="loupe-runtime" module="framework-runtime/runtime"/>
    <publish artifact="loupe-testkit" module="framework-api/testkit"/>
    <checksum algorithm="SHA-1" fileext=".sha1">
      <fileset dir="${sdk}"/>
    </checksum>
  </target>
</project>
