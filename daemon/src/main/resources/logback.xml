<configuration>
  <!-- Standard output is for results. The journal adds its own time stamps. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>soundtoll: %level %replace(%msg){'\p{Cntrl}', '?'}%n</pattern></encoder>
  </appender>
  <logger name="org.soundtoll" level="${SOUNDTOLL_LOG:-INFO}"/>
  <logger name="org.apache.ignite" level="${SOUNDTOLL_IGNITE_LOG:-OFF}"/>
  <!-- Libraries quote the traffic that they parse in their warnings. -->
  <root level="OFF"><appender-ref ref="stderr"/></root>
</configuration>
