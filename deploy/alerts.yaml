# Prometheus rules. They expect the scrape job to be named soundtoll.
groups:
  - name: soundtoll
    rules:
      - alert: SoundtollDown
        expr: up{job="soundtoll"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Soundtoll does not answer. See journalctl -u soundtoll.
      - alert: SoundtollChargingStopped
        expr: increase(soundtoll_write_failures_total{target="ledger"}[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: The ledger cannot be written. /readyz gives the cause.
      - alert: SoundtollLedgerAway
        expr: soundtoll_ledger_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Matches are waiting for the ledger. /readyz gives the cause.
      - alert: SoundtollClusterAway
        expr: soundtoll_catalog_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Part of the catalogue is out of reach. See soundtoll cluster status.
      - alert: SoundtollNoTraffic
        expr: soundtoll_capture_up == 0 or rate(soundtoll_packets_total[5m]) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The interface is down, or the mirror port carries nothing.
      - alert: SoundtollDiskFilling
        expr: >-
          soundtoll_data_free_bytes < 2^30
          or predict_linear(soundtoll_data_free_bytes[6h], 24 * 3600) < 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The data directory has under 1 GiB left, or will be full within a day.
      - alert: SoundtollDroppingPackets
        expr: rate(soundtoll_kernel_drops_total[5m]) > 0.001 * rate(soundtoll_packets_total[5m])
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Over 0.1% of packets are dropped. Raise capture.threads or capture.ring_bytes.
      - alert: SoundtollLimitReached
        expr: rate(soundtoll_limit_hits_total[5m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Work is being shed at the limit {{ $labels.limit }}.
      - alert: SoundtollSearchFailing
        expr: increase(soundtoll_results_total{result="failed"}[10m]) > 0
        labels: {severity: critical}
        annotations:
          summary: Audio could not be searched. Run soundtoll catalog verify.
      - alert: SoundtollCatalogueEmpty
        expr: sum without (tier) (soundtoll_catalog_tracks) == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The catalogue is empty, so nothing can be recognised.
      - alert: SoundtollNoticesDelayed
        # A mail may rightly wait for mail.min_interval, an hour by default.
        expr: soundtoll_outbox_wait_seconds > 2 * 3600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A message has waited over two hours. soundtoll outbox list gives the cause.
      - alert: SoundtollMailRefused
        expr: delta(soundtoll_outbox_messages{state="failed"}[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: The relay refused mail for good. Mend the cause, then run soundtoll outbox retry.
      - alert: SoundtollRadiusRejected
        expr: rate(soundtoll_radius_packets_total{result!="stored"}[5m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: RADIUS accounting is being dropped as {{ $labels.result }}.
      - alert: SoundtollDisputesWaiting
        expr: soundtoll_charges{state="disputed"} > 0
        for: 3d
        labels: {severity: info}
        annotations:
          summary: Disputes have been open for three days. Settle them in the console.
      - alert: SoundtollReloadFailed
        expr: soundtoll_config_ok == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The changed configuration was refused, and the old one is in use.
