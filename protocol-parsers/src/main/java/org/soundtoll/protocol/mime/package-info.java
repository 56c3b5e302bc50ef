/** MIME as a stream, for mail and for HTTP's multipart bodies. */
@NullMarked
package org.soundtoll.protocol.mime;

import org.jspecify.annotations.NullMarked;
