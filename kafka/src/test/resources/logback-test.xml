<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="dev.keyward" level="INFO"/>
  <!-- The simulation has deposed brokers in thousands of runs. -->
  <logger name="dev.keyward.verifier.fleet.Membership" level="ERROR"/>
  <root level="ERROR">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
