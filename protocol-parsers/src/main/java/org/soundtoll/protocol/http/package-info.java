/** HTTP/1.x, and what a message's body means in any version of HTTP. */
@NullMarked
package org.soundtoll.protocol.http;

import org.jspecify.annotations.NullMarked;
