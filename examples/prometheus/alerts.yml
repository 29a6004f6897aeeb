# Alert rules for pobga. Scrape every instance under the job name "pobga".
# All instances report the deployment's lag and learners, so those rules take the largest figure.
# Give each deployment a job name of its own, and add it to the first two rules.
groups:
  - name: pobga
    rules:
      - alert: PobgaDown
        expr: up{job="pobga"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
          description: Look at its standard error. Any other instances take over its learners.

      - alert: PobgaAbsent
        expr: absent(up{job="pobga"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No instance of pobga is being scraped.
          description: Check that one runs, and that its job is called pobga.

      - alert: PobgaNotReady
        expr: pobga_ready == 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is not processing."
          description: It is waiting for Kafka, restoring its state, or stalled. Its standard error says which.

      - alert: PobgaBehind
        expr: max by (job) (pobga_lag_records > 1000 unless pobga_lag_records < pobga_lag_records offset 10m)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} records wait, and the service is not gaining on them."
          description: Plans are going out of date. Add threads or instances, or look for held events in 'pobga show'.

      - alert: PobgaRecordsHeld
        expr: max by (job) (pobga_held_records) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} inputs wait in learners' queues."
          description: They wait for a spec, a schema, a neighbour or a repair. 'pobga show' names the learners.

      - alert: PobgaRecordsLost
        # A loss is usually found as an instance starts, so its counter may never be seen at zero.
        expr: >-
          increase(pobga_lost_records_total[1h]) > 0
          or (pobga_lost_records_total > 0 and process_uptime_seconds < 3600)
        labels: {severity: critical}
        annotations:
          summary: Retention removed records before {{ $labels.instance }} read them.
          description: Its standard error names the offsets. Send them again, and raise the topic's retention.

      - alert: PobgaRejecting
        expr: >-
          sum by (job) (rate(pobga_events_total{outcome="rejected"}[1h]))
          / sum by (job) (rate(pobga_events_total[1h])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of records are rejected."
          description: GET /v1/rejected gives the reasons.

      - alert: PobgaLearnersSetAside
        expr: max by (job) (pobga_learners_set_aside) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Learners that have failed or cannot be loaded: {{ $value }}."
          description: They make no new plans. 'pobga show' names them, and says why.

      - alert: PobgaLearnersSilent
        expr: max by (job) (pobga_learners_silent) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Learners that have heard nothing for too long: {{ $value }}."
          description: "'pobga show' names them. Check their senders, or set guard.max_silence."

      - alert: PobgaHttpErrors
        expr: >-
          sum by (job, instance) (rate(pobga_http_requests_seconds_count{status=~"5.."}[5m]))
          / sum by (job, instance) (rate(pobga_http_requests_seconds_count[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} fails {{ $value | humanizePercentage }} of its requests."
          description: The body of each reply says why.

  - name: pobga-sources
    rules:
      - alert: PobgaSourceStopped
        expr: max by (job, source) (pobga_source_running) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No instance runs the source of {{ $labels.source }}.
          description: The instances' standard error says why.

      - alert: PobgaSourceBehind
        expr: >-
          max by (job, source, topic) (pobga_source_lag_records > 1000
          unless pobga_source_lag_records < pobga_source_lag_records offset 10m)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.source }} is {{ $value }} records behind on {{ $labels.topic }}, and is not gaining."
          description: Its learners' plans are going out of date.

      - alert: PobgaSourceRejecting
        expr: sum by (job, source, topic) (increase(pobga_source_rejected_total[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.source }} cannot read some records of {{ $labels.topic }}."
          description: GET /v1/rejected gives the reasons.
