# For promtool test rules: a healthy sensor raises nothing, and a sick one raises every alert.
rule_files: [../../../../deploy/alerts.yaml]
evaluation_interval: 5m
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="soundtoll"}', values: 1x60}
      - {series: soundtoll_capture_up, values: 1x60}
      - {series: soundtoll_packets_total, values: 0+1000000x60}
      - {series: soundtoll_kernel_drops_total, values: 0+10x60}
      - {series: soundtoll_data_free_bytes, values: 50000000000-1000x60}
      - {series: 'soundtoll_catalog_tracks{tier="hot"}', values: 9x60}
      - {series: 'soundtoll_catalog_tracks{tier="cold"}', values: 0x60}
      - {series: soundtoll_outbox_wait_seconds, values: 0+60x60}
      - {series: 'soundtoll_outbox_messages{state="failed"}', values: 3x60}
      - {series: 'soundtoll_radius_packets_total{result="stored"}', values: 0+100x60}
      - {series: soundtoll_config_ok, values: 1x60}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 1h, exp_samples: []}
  - interval: 1m
    input_series:
      - {series: 'up{job="soundtoll"}', values: 0x60}
      - {series: 'soundtoll_write_failures_total{target="ledger"}', values: 0+30x60}
      - {series: soundtoll_packets_total, values: 5x60}
      - {series: soundtoll_kernel_drops_total, values: 0+10x60}
      - {series: soundtoll_data_free_bytes, values: 50000000000-100000000x60}
      - {series: 'soundtoll_limit_hits_total{limit="wire.max_flows"}', values: 0+1x60}
      - {series: 'soundtoll_results_total{result="failed"}', values: 0+1x60}
      - {series: 'soundtoll_catalog_tracks{tier="hot"}', values: 0x60}
      - {series: soundtoll_outbox_wait_seconds, values: 7200+60x60}
      - {series: 'soundtoll_outbox_messages{state="failed"}', values: 0+1x60}
      - {series: 'soundtoll_radius_packets_total{result="wrong_secret"}', values: 0+1x60}
      - {series: 'soundtoll_charges{state="disputed"}', values: 1x60}
      - {series: soundtoll_config_ok, values: 0x60}
    promql_expr_test:
      - expr: count by (alertstate) (ALERTS)
        eval_time: 1h
        exp_samples:
          - {labels: '{alertstate="firing"}', value: 12}
          - {labels: '{alertstate="pending"}', value: 1}
