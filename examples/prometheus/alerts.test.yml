# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: A service that is working off a backlog raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="pobga", instance="a"}', values: 1+0x60}
      - {series: 'pobga_ready{job="pobga", instance="a"}', values: 0 0 0 1+0x57}
      - {series: 'pobga_lag_records{job="pobga", instance="a"}', values: 900000-1000x60}
      - {series: 'pobga_held_records{job="pobga", instance="a"}', values: 5 5 0+0x58}
      - {series: 'pobga_lost_records_total{job="pobga", instance="a"}', values: 0+0x60}
      - {series: 'process_uptime_seconds{job="pobga", instance="a"}', values: 0+60x60}
      - {series: 'pobga_events_total{job="pobga", instance="a", outcome="used"}', values: 0+1000x60}
      - {series: 'pobga_events_total{job="pobga", instance="a", outcome="rejected"}', values: 0+10x60}
      - {series: 'pobga_learners_silent{job="pobga", instance="a"}', values: 0+0x60}
      - {series: 'pobga_source_running{job="pobga", instance="a", source="stock"}', values: 0+0x60}
      - {series: 'pobga_source_running{job="pobga", instance="b", source="stock"}', values: 1+0x60}
      - {series: 'pobga_source_lag_records{job="pobga", instance="a", source="stock", topic="sales"}', values: 900000-1000x60}
      - {series: 'pobga_source_rejected_total{job="pobga", instance="a", source="stock", topic="sales"}', values: 3+0x60}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples: []

  - name: Each trouble raises its alert once, however many instances report it
    interval: 1m
    input_series:
      - {series: 'up{job="pobga", instance="a"}', values: 1+0x60}
      - {series: 'up{job="pobga", instance="c"}', values: 0+0x60}
      - {series: 'pobga_ready{job="pobga", instance="a"}', values: 0+0x60}
      - {series: 'pobga_lag_records{job="pobga", instance="a"}', values: 2000+10x60}
      - {series: 'pobga_held_records{job="pobga", instance="a"}', values: 5+0x60}
      - {series: 'pobga_lost_records_total{job="pobga", instance="a"}', values: 7+0x60}
      - {series: 'process_uptime_seconds{job="pobga", instance="a"}', values: 0+60x60}
      - {series: 'pobga_events_total{job="pobga", instance="a", outcome="used"}', values: 0+100x60}
      - {series: 'pobga_events_total{job="pobga", instance="a", outcome="rejected"}', values: 0+10x60}
      - {series: 'pobga_learners_set_aside{job="pobga", instance="a"}', values: 1+0x60}
      - {series: 'pobga_learners_silent{job="pobga", instance="a"}', values: 2+0x60}
      - {series: 'pobga_learners_silent{job="pobga", instance="b"}', values: 2+0x60}
      - {series: 'pobga_http_requests_seconds_count{job="pobga", instance="a", status="200"}', values: 0+10x60}
      - {series: 'pobga_http_requests_seconds_count{job="pobga", instance="a", status="503"}', values: 0+10x60}
      - {series: 'pobga_source_running{job="pobga", instance="a", source="stock"}', values: 0+0x60}
      - {series: 'pobga_source_lag_records{job="pobga", instance="a", source="stock", topic="sales"}', values: 2000+0x60}
      - {series: 'pobga_source_rejected_total{job="pobga", instance="a", source="stock", topic="sales"}', values: 0+1x60}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="PobgaRecordsLost"}', value: 1}
          - {labels: '{alertname="PobgaSourceRejecting"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples:
          - {labels: '{alertname="PobgaDown"}', value: 1}
          - {labels: '{alertname="PobgaNotReady"}', value: 1}
          - {labels: '{alertname="PobgaBehind"}', value: 1}
          - {labels: '{alertname="PobgaRecordsHeld"}', value: 1}
          - {labels: '{alertname="PobgaRecordsLost"}', value: 1}
          - {labels: '{alertname="PobgaRejecting"}', value: 1}
          - {labels: '{alertname="PobgaLearnersSetAside"}', value: 1}
          - {labels: '{alertname="PobgaLearnersSilent"}', value: 1}
          - {labels: '{alertname="PobgaHttpErrors"}', value: 1}
          - {labels: '{alertname="PobgaSourceStopped"}', value: 1}
          - {labels: '{alertname="PobgaSourceBehind"}', value: 1}
          - {labels: '{alertname="PobgaSourceRejecting"}', value: 1}

  - name: Nothing is scraped
    interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: 1+0x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="PobgaAbsent"}', value: 1}
