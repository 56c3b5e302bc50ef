/** Cleartext HTTP/2. */
@NullMarked
package org.soundtoll.protocol.http2;

import org.jspecify.annotations.NullMarked;
