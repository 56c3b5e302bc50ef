/** Reads pcap and pcapng files, with no native library. */
@NullMarked
package org.soundtoll.protocol.capture;

import org.jspecify.annotations.NullMarked;
