# What to do about each alert is in docs/operations.md.
groups:
  - name: keyward
    rules:
      - alert: KeywardDown
        expr: up{job="keyward"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer scrapes."

      - alert: KeywardNotReady
        expr: keyward_ready == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has not been ready for 10 minutes."

      - alert: KeywardUnhealthy
        expr: keyward_healthy == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has a part that has stopped and does not heal."

      - alert: KeywardStoreDown
        expr: keyward_store_working == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has not had its {{ $labels.store }} store for 15 minutes."

      - alert: KeywardStoreDamaged
        expr: increase(keyward_store_rebuilds_total[30m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} found its {{ $labels.store }} store damaged."

      - alert: KeywardCommandsWaiting
        expr: keyward_command_wait_seconds > 300
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} knows of commands that no registry decides. They are lost after 24 hours."

      - alert: KeywardKafkaRefusesWrites
        expr: increase(keyward_kafka_refusals_total{cause!="timeout"}[5m]) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Kafka does not take the writes of {{ $labels.instance }}: {{ $labels.cause }}."

      - alert: KeywardDiskFilling
        expr: keyward_broker_disk_free_bytes < 2 * keyward_broker_disk_low_bytes
          or predict_linear(keyward_broker_disk_free_bytes[1h], 6 * 3600) < keyward_broker_disk_low_bytes
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is running out of room for its embedded broker."

      - alert: KeywardDiskFull
        expr: keyward_broker_disk_free_bytes < keyward_broker_disk_low_bytes
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} refuses writes for want of room on its disk."

      - alert: KeywardChecksUnavailable
        expr: rate(keyward_unavailable_checks_total[2m]) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} answers checks with 503."

      - alert: KeywardReplicaStale
        expr: keyward_replica_staleness_seconds > 30
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} may be missing revocations."

      - alert: KeywardReplicaNearItsBound
        expr: keyward_replica_staleness_seconds / keyward_replica_max_staleness_seconds > 0.5
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has used up half of its staleness bound."

      - alert: KeywardVerifierSilent
        expr: keyward_verifiers{status="silent"} > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not hear from a verifier that may still answer."

      - alert: KeywardWritesFailing
        expr: increase(keyward_unanswered_commands_total[2m]) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} gets no replies to its commands."

      - alert: KeywardWritesUnconfirmed
        expr: increase(keyward_unconfirmed_writes_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} stored writes that not every verifier confirmed."

      - alert: KeywardWritesSlow
        expr: histogram_quantile(0.99, rate(keyward_command_duration_seconds_bucket[5m])) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} waits over a second for one command in a hundred."

      - alert: KeywardLaneFull
        expr: avg_over_time(keyward_lane_fullness_ratio[5m]) > 0.9
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is short of places for {{ $labels.lane }} requests."

      - alert: KeywardInternalErrors
        expr: increase(keyward_admin_requests_total{status="500"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} answered with 500."

      - alert: KeywardUnreadableCommands
        expr: increase(keyward_unreadable_commands_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refused commands that it could not read."

      - alert: KeywardUsageDropped
        expr: increase(keyward_dropped_usage_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} left checks out of the usage counts."

      - alert: KeywardBusyCollecting
        expr: sum without (gc) (rate(jvm_gc_collection_seconds_sum{job="keyward"}[5m])) > 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} spends over a fifth of its time collecting garbage."

      - alert: KeywardOutOfFiles
        expr: process_open_fds{job="keyward"} / process_max_fds > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has over 80% of its open files in use."
