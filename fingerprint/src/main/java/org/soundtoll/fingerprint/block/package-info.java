/** What every format shares: bytes with gaps in, timed blocks of coded audio out. */
@NullMarked
package org.soundtoll.fingerprint.block;

import org.jspecify.annotations.NullMarked;
