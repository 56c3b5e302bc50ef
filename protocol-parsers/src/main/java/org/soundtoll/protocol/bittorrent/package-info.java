/** The plain BitTorrent peer protocol over TCP. */
@NullMarked
package org.soundtoll.protocol.bittorrent;

import org.jspecify.annotations.NullMarked;
