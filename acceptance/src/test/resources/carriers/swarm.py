"""Seeds a folder at one address and fetches it at another: swarm.py FOLDER SEED LEECH TARGET."""

import os
import sys
import time

import libtorrent as lt

folder, seed_address, leech_address, target = sys.argv[1:]


def peer(address, save_path):
    # No discovery and no port mapping: the two are told of each other.
    session = lt.session({
        "listen_interfaces": f"{address}:6881", "outgoing_interfaces": address,
        "enable_dht": False, "dht_bootstrap_nodes": "", "enable_lsd": False,
        "enable_upnp": False, "enable_natpmp": False,
        "enable_outgoing_utp": False, "enable_incoming_utp": False,
        "out_enc_policy": int(lt.enc_policy.disabled), "in_enc_policy": int(lt.enc_policy.disabled),
    })
    return session, session.add_torrent({"ti": lt.torrent_info(torrent), "save_path": save_path})


files = lt.file_storage()
for name in sorted(os.listdir(folder)):
    files.add_file(f"{os.path.basename(folder)}/{name}", os.path.getsize(f"{folder}/{name}"))
maker = lt.create_torrent(files, 32768, lt.create_torrent.v1_only)
lt.set_piece_hashes(maker, os.path.dirname(folder))
torrent = maker.generate()

seeder, seeding = peer(seed_address, os.path.dirname(folder))
leecher, fetching = peer(leech_address, target)
while not seeding.status().is_seeding or seeding.status().paused:
    time.sleep(0.05)
while not fetching.status().is_seeding:
    fetching.connect_peer((seed_address, 6881))
    time.sleep(0.1)
