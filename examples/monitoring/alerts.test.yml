# Run with: promtool test rules alerts.test.yml
# Each alert must fire for the instance "bad", and not for "good". Samples are a minute apart.
rule_files:
  - alerts.yml

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="keyward",instance="bad"}', values: 0+0x30}
      - {series: 'up{job="keyward",instance="good"}', values: 1+0x18 0 1+0x10}
    alert_rule_test:
      - alertname: KeywardDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad does not answer scrapes."}

  - interval: 1m
    input_series:
      - {series: 'keyward_ready{job="keyward",instance="bad"}', values: 0+0x30}
      - {series: 'keyward_ready{job="keyward",instance="good"}', values: 1+0x14 0+0x15}
    alert_rule_test:
      - alertname: KeywardNotReady
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad has not been ready for 10 minutes."}

  - interval: 1m
    input_series:
      - {series: 'keyward_unavailable_checks_total{job="keyward",instance="bad"}', values: 0+10x30}
      - {series: 'keyward_unavailable_checks_total{job="keyward",instance="good"}', values: 7+0x30}
    alert_rule_test:
      - alertname: KeywardChecksUnavailable
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad answers checks with 503."}

  - interval: 1m
    input_series:
      - {series: 'keyward_replica_staleness_seconds{job="keyward",instance="bad"}', values: 0+30x30}
      - {series: 'keyward_replica_staleness_seconds{job="keyward",instance="good"}', values: 1+0x30}
    alert_rule_test:
      - alertname: KeywardReplicaStale
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad may be missing revocations."}

  - interval: 1m
    input_series:
      - {series: 'keyward_replica_staleness_seconds{job="keyward",instance="bad"}', values: 0+60x30}
      - {series: 'keyward_replica_staleness_seconds{job="keyward",instance="good"}', values: 0+60x30}
      - {series: 'keyward_replica_max_staleness_seconds{job="keyward",instance="bad"}', values: 900+0x30}
      - {series: 'keyward_replica_max_staleness_seconds{job="keyward",instance="good"}', values: Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf}
    alert_rule_test:
      - alertname: KeywardReplicaNearItsBound
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad has used up half of its staleness bound."}

  - interval: 1m
    input_series:
      - {series: 'keyward_verifiers{job="keyward",instance="bad",status="silent"}', values: 1+0x30}
      - {series: 'keyward_verifiers{job="keyward",instance="good",status="silent"}', values: 0+0x30}
      - {series: 'keyward_verifiers{job="keyward",instance="good",status="answering"}', values: 3+0x30}
    alert_rule_test:
      - alertname: KeywardVerifierSilent
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad, status: "silent"}
            exp_annotations: {summary: "bad does not hear from a verifier that may still answer."}

  - interval: 1m
    input_series:
      - {series: 'keyward_unanswered_commands_total{job="keyward",instance="bad"}', values: 0+1x30}
      - {series: 'keyward_unanswered_commands_total{job="keyward",instance="good"}', values: 0+0x18 4+0x10}
    alert_rule_test:
      - alertname: KeywardWritesFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad gets no replies to its commands."}

  - interval: 1m
    input_series:
      - {series: 'keyward_unconfirmed_writes_total{job="keyward",instance="bad"}', values: 0+0x18 1+0x10}
      - {series: 'keyward_unconfirmed_writes_total{job="keyward",instance="good"}', values: 5+0x30}
    alert_rule_test:
      - alertname: KeywardWritesUnconfirmed
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad stored writes that not every verifier confirmed."}

  - interval: 1m
    input_series:
      - {series: 'keyward_command_duration_seconds_bucket{job="keyward",instance="bad",le="1.0"}', values: 0+0x30}
      - {series: 'keyward_command_duration_seconds_bucket{job="keyward",instance="good",le="1.0"}', values: 0+60x30}
      - {series: 'keyward_command_duration_seconds_bucket{job="keyward",instance="bad",le="2.5"}', values: 0+60x30}
      - {series: 'keyward_command_duration_seconds_bucket{job="keyward",instance="good",le="2.5"}', values: 0+60x30}
      - {series: 'keyward_command_duration_seconds_bucket{job="keyward",instance="bad",le="+Inf"}', values: 0+60x30}
      - {series: 'keyward_command_duration_seconds_bucket{job="keyward",instance="good",le="+Inf"}', values: 0+60x30}
    alert_rule_test:
      - alertname: KeywardWritesSlow
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad waits over a second for one command in a hundred."}

  - interval: 1m
    input_series:
      - {series: 'keyward_lane_fullness_ratio{job="keyward",instance="bad",lane="write"}', values: 1+0x30}
      - {series: 'keyward_lane_fullness_ratio{job="keyward",instance="good",lane="write"}', values: 0+0x19 1+0x10}
    alert_rule_test:
      - alertname: KeywardLaneFull
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad, lane: "write"}
            exp_annotations: {summary: "bad is short of places for write requests."}

  - interval: 1m
    input_series:
      - {series: 'keyward_admin_requests_total{job="keyward",instance="bad",status="500"}', values: 0+0x15 1+0x10}
      - {series: 'keyward_admin_requests_total{job="keyward",instance="good",status="500"}', values: 0+0x30}
      - {series: 'keyward_admin_requests_total{job="keyward",instance="good",status="401"}', values: 0+9x30}
    alert_rule_test:
      - alertname: KeywardInternalErrors
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad, status: "500"}
            exp_annotations: {summary: "bad answered with 500."}

  - interval: 1m
    input_series:
      - {series: 'keyward_unreadable_commands_total{job="keyward",instance="bad"}', values: 0+0x15 1+0x10}
      - {series: 'keyward_unreadable_commands_total{job="keyward",instance="good"}', values: 3+0x30}
    alert_rule_test:
      - alertname: KeywardUnreadableCommands
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad refused commands that it could not read."}

  - interval: 1m
    input_series:
      - {series: 'keyward_dropped_usage_total{job="keyward",instance="bad"}', values: 0+0x15 90+0x10}
      - {series: 'keyward_dropped_usage_total{job="keyward",instance="good"}', values: 3+0x30}
    alert_rule_test:
      - alertname: KeywardUsageDropped
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad left checks out of the usage counts."}

  - interval: 1m
    input_series:
      - {series: 'jvm_gc_collection_seconds_sum{job="keyward",instance="bad",gc="Copy"}', values: 0+20x30}
      - {series: 'jvm_gc_collection_seconds_sum{job="keyward",instance="good",gc="Copy"}', values: 0+1x30}
    alert_rule_test:
      - alertname: KeywardBusyCollecting
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad spends over a fifth of its time collecting garbage."}

  - interval: 1m
    input_series:
      - {series: 'process_open_fds{job="keyward",instance="bad"}', values: 900+0x30}
      - {series: 'process_open_fds{job="keyward",instance="good"}', values: 400+0x30}
      - {series: 'process_max_fds{job="keyward",instance="bad"}', values: 1024+0x30}
      - {series: 'process_max_fds{job="keyward",instance="good"}', values: 1024+0x30}
    alert_rule_test:
      - alertname: KeywardOutOfFiles
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad has over 80% of its open files in use."}

  - interval: 1m
    input_series:
      - {series: 'keyward_healthy{job="keyward",instance="bad"}', values: 0+0x30}
      - {series: 'keyward_healthy{job="keyward",instance="good"}', values: 1+0x19 0 1+0x9}
    alert_rule_test:
      - alertname: KeywardUnhealthy
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad has a part that has stopped and does not heal."}

  - interval: 1m
    input_series:
      - {series: 'keyward_store_working{job="keyward",instance="bad",store="totals"}', values: 0+0x30}
      - {series: 'keyward_store_working{job="keyward",instance="good",store="totals"}', values: 1+0x14 0+0x15}
    alert_rule_test:
      - alertname: KeywardStoreDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad, store: totals}
            exp_annotations: {summary: "bad has not had its totals store for 15 minutes."}

  - interval: 1m
    input_series:
      - {series: 'keyward_store_rebuilds_total{job="keyward",instance="bad",store="ledger"}', values: 0+0x14 1+0x15}
      - {series: 'keyward_store_rebuilds_total{job="keyward",instance="good",store="ledger"}', values: 1+0x30}
    alert_rule_test:
      - alertname: KeywardStoreDamaged
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad, store: ledger}
            exp_annotations: {summary: "bad found its ledger store damaged."}

  - interval: 1m
    input_series:
      - {series: 'keyward_command_wait_seconds{job="keyward",instance="bad"}', values: 0+60x30}
      - {series: 'keyward_command_wait_seconds{job="keyward",instance="good"}', values: 5+0x30}
    alert_rule_test:
      - alertname: KeywardCommandsWaiting
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad knows of commands that no registry decides. They are lost after 24 hours."}

  - interval: 1m
    input_series:
      - {series: 'keyward_kafka_refusals_total{job="keyward",instance="bad",cause="acl"}', values: 0+3x30}
      - {series: 'keyward_kafka_refusals_total{job="keyward",instance="good",cause="acl"}', values: 7+0x30}
    alert_rule_test:
      - alertname: KeywardKafkaRefusesWrites
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad, cause: acl}
            exp_annotations: {summary: "Kafka does not take the writes of bad: acl."}

  - interval: 1m
    input_series:
      - {series: 'keyward_webhook_lag_seconds{job="keyward",instance="api",space="bad"}', values: 0+60x30}
      - {series: 'keyward_webhook_lag_seconds{job="keyward",instance="api",space="good"}', values: 2+0x30}
    alert_rule_test:
      - alertname: KeywardWebhookBehind
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, space: bad}
            exp_annotations: {summary: "A webhook of space bad is over 5 minutes behind."}

  - interval: 1m
    input_series:
      - {series: 'keyward_broker_disk_free_bytes{job="keyward",instance="bad"}', values: 9000-50x30}
      - {series: 'keyward_broker_disk_free_bytes{job="keyward",instance="good"}', values: 9000-1x30}
      - {series: 'keyward_broker_disk_low_bytes{job="keyward",instance="bad"}', values: 256+0x30}
      - {series: 'keyward_broker_disk_low_bytes{job="keyward",instance="good"}', values: 256+0x30}
    alert_rule_test:
      - alertname: KeywardDiskFilling
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: keyward, instance: bad}
            exp_annotations: {summary: "bad is running out of room for its embedded broker."}

  - interval: 1m
    input_series:
      - {series: 'keyward_broker_disk_free_bytes{job="keyward",instance="bad"}', values: 100+0x30}
      - {series: 'keyward_broker_disk_free_bytes{job="keyward",instance="good"}', values: 300+0x30}
      - {series: 'keyward_broker_disk_low_bytes{job="keyward",instance="bad"}', values: 256+0x30}
      - {series: 'keyward_broker_disk_low_bytes{job="keyward",instance="good"}', values: 256+0x30}
    alert_rule_test:
      - alertname: KeywardDiskFull
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: keyward, instance: bad}
            exp_annotations: {summary: "bad refuses writes for want of room on its disk."}
