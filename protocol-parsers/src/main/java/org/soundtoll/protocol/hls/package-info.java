/** HLS playlists and segments, and the MPEG transport stream. */
@NullMarked
package org.soundtoll.protocol.hls;

import org.jspecify.annotations.NullMarked;
