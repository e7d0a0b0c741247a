<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <charset>UTF-8</charset>
      <layout class="dev.keyward.app.logging.LogLayout"/>
    </encoder>
  </appender>
  <logger name="dev.keyward" level="${KEYWARD_LOG_LEVEL:-INFO}"/>
  <!-- Kafka's clients warn of every retry. Keyward says once, in its own words, what an operator can act on. -->
  <logger name="org.apache.kafka.clients" level="${KEYWARD_KAFKA_LOG_LEVEL:-OFF}"/>
  <logger name="org.apache.kafka.common" level="${KEYWARD_KAFKA_LOG_LEVEL:-OFF}"/>
  <logger name="org.apache.kafka.streams" level="${KEYWARD_KAFKA_LOG_LEVEL:-OFF}"/>
  <!-- It calls a busy machine an error. -->
  <logger name="org.apache.kafka.controller.EventPerformanceMonitor" level="${KEYWARD_KAFKA_LOG_LEVEL:-OFF}"/>
  <!-- Below this level it quotes requests, which may hold keys. -->
  <logger name="io.undertow" level="ERROR"/>
  <logger name="org.xnio" level="ERROR"/>
  <logger name="org.jboss" level="ERROR"/>
  <root level="${KEYWARD_KAFKA_LOG_LEVEL:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
