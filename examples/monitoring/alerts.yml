# The comment above each alert says what to do about it. docs/guides/monitor.md has more.
groups:
  - name: keyward
    rules:
      # Check the process and the network. A verifier that is gone leaves writes unconfirmed until it is back,
      # forgotten, or past its staleness bound.
      - alert: KeywardDown
        expr: up{job="keyward"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer scrapes."

      # Read the body of `/readyz`. A large replica may still be loading; a halted part needs a restart.
      - alert: KeywardNotReady
        expr: keyward_ready == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has not been ready for 10 minutes."

      # Read the body of `/healthz`, then the log. If a record is from a later release, run that release.
      - alert: KeywardUnhealthy
        expr: keyward_healthy == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has a part that has stopped and does not heal."

      # A large store may still be loading. Otherwise the log says what stopped it: Kafka, a full disk, or too many open
      # files.
      - alert: KeywardStoreDown
        expr: keyward_store_working == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has not had its {{ $labels.store }} store for 15 minutes."

      # The store is rebuilt by itself. Check the disk, and replace it if this recurs.
      - alert: KeywardStoreDamaged
        expr: increase(keyward_store_rebuilds_total[30m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} found its {{ $labels.store }} store damaged."

      # Start a registry, or mend the one that fails. Revocations may be waiting, and are lost after 24 hours.
      - alert: KeywardCommandsWaiting
        expr: keyward_command_wait_seconds > 300
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} knows of commands that no registry decides. They are lost after 24 hours."

      # The log gives the topic and the remedy.
      - alert: KeywardKafkaRefusesWrites
        expr: increase(keyward_kafka_refusals_total{cause!="timeout"}[5m]) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Kafka does not take the writes of {{ $labels.instance }}: {{ $labels.cause }}."

      # Make room in the data dir. Writes are about to be refused, or at this rate will be within 6 hours.
      - alert: KeywardDiskFilling
        expr: keyward_broker_disk_free_bytes < 2 * keyward_broker_disk_low_bytes
          or predict_linear(keyward_broker_disk_free_bytes[1h], 6 * 3600) < keyward_broker_disk_low_bytes
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is running out of room for its embedded broker."

      # Make room at once, and do not restart. Only revoking and disabling may still work.
      - alert: KeywardDiskFull
        expr: keyward_broker_disk_free_bytes < keyward_broker_disk_low_bytes
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} refuses writes for want of room on its disk."

      # Callers are being turned away. Route them to another verifier, and restore this one's connection to Kafka.
      - alert: KeywardChecksUnavailable
        expr: rate(keyward_unavailable_checks_total[2m]) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} answers checks with 503."

      # It answers from old state. If lag is 0, it cannot reach Kafka or may not write `fleet`. If lag is high, look for
      # a large import, a slow disk or a hanging transaction.
      - alert: KeywardReplicaStale
        expr: keyward_replica_staleness_seconds > 30
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} may be missing revocations."

      # As for KeywardReplicaStale, and soon it will answer 503. Do not restart it: it would answer nothing until Kafka
      # is back.
      - alert: KeywardReplicaNearItsBound
        expr: keyward_replica_staleness_seconds / keyward_replica_max_staleness_seconds > 0.5
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has used up half of its staleness bound."

      # `keyward verifiers list` names it. Once you know that it is gone for good, `keyward verifiers forget ID`.
      - alert: KeywardVerifierSilent
        expr: keyward_verifiers{status="silent"} > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not hear from a verifier that may still answer."

      # Check that Kafka is up and a registry is ready. Checks go on, but nothing can be revoked. Callers retry with the
      # same idempotency key.
      - alert: KeywardWritesFailing
        expr: increase(keyward_unanswered_commands_total[2m]) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} gets no replies to its commands."

      # The writes are stored. The log names the verifiers that may still honour a revoked key. For a far region, raise
      # `--confirm-timeout`.
      - alert: KeywardWritesUnconfirmed
        expr: increase(keyward_unconfirmed_writes_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} stored writes that not every verifier confirmed."

      # Look at the brokers' disks and the registry's processor, and for a running import.
      - alert: KeywardWritesSlow
        expr: histogram_quantile(0.99, rate(keyward_command_duration_seconds_bucket[5m])) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} waits over a second for one command in a hundred."

      # A caller floods that kind of request, or its work is stuck on Kafka. Other lanes are not held up. Add api nodes
      # if the load is real.
      - alert: KeywardLaneFull
        expr: avg_over_time(keyward_lane_fullness_ratio[5m]) > 0.9
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is short of places for {{ $labels.lane }} requests."

      # A fault in Keyward. The log has the stack trace under the answer's `X-Request-Id`.
      - alert: KeywardInternalErrors
        expr: increase(keyward_admin_requests_total{status="500"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} answered with 500."

      # An api node is newer than the registry, or something else writes to `commands`. Check the versions and the ACLs.
      - alert: KeywardUnreadableCommands
        expr: increase(keyward_unreadable_commands_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refused commands that it could not read."

      # This follows a long outage of Kafka. Counts and `lastUsedAt` miss some checks, so a key that looks unused may be
      # in use.
      - alert: KeywardUsageDropped
        expr: increase(keyward_dropped_usage_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} left checks out of the usage counts."

      # A receiver is failing or too slow, or a replay is under way. `keyward webhooks list` shows which.
      - alert: KeywardWebhookBehind
        expr: max by (space) (keyward_webhook_lag_seconds) > 300
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "A webhook of space {{ $labels.space }} is over 5 minutes behind."

      # Raise the heap with `KEYWARD_JAVA_OPTS=-Xmx2g`.
      - alert: KeywardBusyCollecting
        expr: sum without (gc) (rate(jvm_gc_collection_seconds_sum{job="keyward"}[5m])) > 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} spends over a fifth of its time collecting garbage."

      # Raise the limit of open files, or find the caller that hoards connections.
      - alert: KeywardOutOfFiles
        expr: process_open_fds{job="keyward"} / process_max_fds > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has over 80% of its open files in use."
