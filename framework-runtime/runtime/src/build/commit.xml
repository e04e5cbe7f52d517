<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes the checkout's commit into a file, which is empty where there is no Git or no repository. -->
<project name="commit" default="record" xmlns:if="ant:if">
  <target name="record">
    <property environment="env"/>
    <condition property="has.git">
      <or>
        <os family="windows"/>
        <available file="git" filepath="${env.PATH}"/>
      </or>
    </condition>
    <!-- Naming the folder keeps Git from finding some other repository above an unpacked source archive. -->
    <exec if:set="has.git" executable="git" dir="${root}" failifexecutionfails="false" outputproperty="commit"
          errorproperty="ignored" resultproperty="status">
      <arg line="--git-dir=.git describe --always --dirty --abbrev=40 --exclude=*"/>
    </exec>
    <property name="commit" value=""/>
    <echo file="${file}" message="${commit}"/>
  </target>
</project>
