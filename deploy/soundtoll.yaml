# Soundtoll's configuration. Check it with: soundtoll config check /etc/soundtoll/soundtoll.yaml
#
# "#key: value" shows a default. "#key:" has none, and the comment beside it gives an example.
# Times take ms, s, m, h or d. Sizes take KiB, MiB or GiB. A relative path starts at this folder.
# No secret is written here: each comes from a file or from an environment variable.

# Only subscribers who signed up are considered, and anyone else leaves only a counter.
# The default, "all", makes offers to every address.
receivers: enrolled

charging:
  #default_price_minor: 99        # for a track without a price, in cents or the like
  #currency: EUR                  # of that price, and of prices that name none
  #min_delivered_share: 0.8       # how much of a track must arrive, from 0.8 to 1
  #offer_lifetime: 30d
  #dispute_window: 30d            # how much longer than that the receiver's link works
  #retention: 400d                # then a charge loses its receiver and its evidence

# Where receivers answer their offers. Put a proxy with TLS before it.
pages:
  #listen:                        # 127.0.0.1:8081; without it, they share the console's port
  #url:                           # https://music.example.net, as receivers reach it
  #operator: Your internet provider

# The operator's console and its API. It has no default password.
console:
  #listen:                        # 127.0.0.1:8080
  #password_file:                 # console.password
  #password_env:

# Notices to subscribers. It needs pages.url too.
mail:
  #host:                          # relay.example.net
  #port: 587
  #tls: starttls                  # or implicit, or none
  #ca_file:                       # PEM certificates to trust instead of the runtime's
  #username:
  #password_file:
  #password_env:
  #from:                          # Example Net <music@example.net>
  #templates:                     # a folder with subject.txt, body.txt or body.html
  #gather_for: 10s                # how long a notice waits for others to share its mail
  #min_interval: 1h               # the least time between two mails to one subscriber

# Every entry of the ledger goes to the billing system, as a signed CloudEvent.
webhook:
  #url:                           # https://billing.example.net/soundtoll
  #secret_file:                   # holds: whsec_ and 24 or more bytes in Base64
  #secret_env:
  #ca_file:
  #source: urn:soundtoll          # tells appliances apart

# RADIUS accounting tells who held a dynamic address or a port block.
radius:
  #listen:                        # 192.0.2.10:1813
  #secret_file:
  #secret_env:
  #max_silence: 24h               # a session holds its address this long after its last report
  #clock_skew: 2s                 # nobody is charged this close to a change of hands
  #keep_for: 30d                  # how long a session is remembered

# Events in Suricata's EVE format. They name receivers, and no erasure reaches this file.
events:
  #file:                          # /var/log/soundtoll/eve.json
  #rotate_bytes: 100 MiB
  #keep_files: 10

capture:
  #filter:                        # a BPF expression, such as: not port 443
  #method: auto                   # or ring, or pcap
  #threads: 0                     # 0 is one for every two cores, at most 8
  #ring_bytes: 128 MiB            # the kernel's buffer, shared by the threads

search:
  #window_spacing: 10s            # between a track's indexed windows; 0 indexes only the first
  #hot_bytes: 256 MiB             # memory for the most wanted tracks
  #popularity_half_life: 6h
  #index: full                    # or compact

# For several sensors, or a catalogue that outgrows one machine. See docs/cluster.md.
cluster:
  #nodes:                         # [node1.example.net:47500, node2.example.net:47500]
  #certificate_file:              # host.pem; these three are needed off loopback
  #key_file:                      # host.key
  #ca_file:                       # cluster-ca.pem
  #search_timeout: 3s             # for one snippet
  #command_timeout: 1m            # a command waits this long for a cluster that is away
  #failure_timeout: 10s           # of silence, after which the others go on without a node
  #rebalance_after: 5m            # then an absent node's partitions are copied to others
  #hot_alone_for: 15m             # how long a cut-off sensor's hot tier decides alone
  #max_waiting_bytes: 256 MiB     # fingerprints that wait for the cluster to come back
  #node_cache_bytes: 512 MiB      # a node's memory for Ignite's pages

# One ledger for several sensors, in PostgreSQL. Without it the ledger is a file in the data folder.
database:
  #url:                           # postgresql://soundtoll@db.example.net:5432/soundtoll
  #password_file:
  #password_env:
  #ca_file:                       # off loopback, TLS is required and the certificate is checked

# The limits below bound memory under any traffic. soundtoll_limit_hits_total says if one is met.
audio:
  #max_transfers: 2048            # under way at once
  #max_queue_bytes: 64 MiB        # waiting for a decoder
  #max_held_bytes: 768 MiB        # kept in order to look back

# docs/protocols.md says what happens at each.
wire:
  #loops: 0                       # in a replay; 0 is one for every two cores, at most 8
  #separate_vlans: true           # false if the mirror tags the two directions differently
  trust_one_direction: false      # true, the default, also charges for what no acknowledgement confirms
  #max_flows: 500000
  #max_parser_bytes: 128 MiB
  #max_reassembly_bytes: 64 MiB
  #max_flow_reassembly_bytes: 16 MiB
  #max_fragment_bytes: 16 MiB
  #max_encapsulation_depth: 16
  #max_header_bytes: 1 MiB
  #max_pending_requests: 2048
  #max_mime_depth: 32
  #max_archive_depth: 3
  #max_parts: 10000
  #max_expansion_ratio: 200
  #max_decompressor_bytes: 128 MiB
  #max_joined_objects: 20000
  #max_join_bytes: 128 MiB
  #max_object_join_bytes: 96 MiB
  #max_pending_ranges: 8192
  #max_pending_reports: 16384
  #idle_timeout: 5m               # silence that ends a flow
  #join_timeout: 5m               # silence that ends an object that is being joined
  #stream_cut: 15m                # an endless stream is judged in pieces of this length
