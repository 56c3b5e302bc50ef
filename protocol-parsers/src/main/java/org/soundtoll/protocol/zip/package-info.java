/** ZIP archives, read as a stream. */
@NullMarked
package org.soundtoll.protocol.zip;

import org.jspecify.annotations.NullMarked;
