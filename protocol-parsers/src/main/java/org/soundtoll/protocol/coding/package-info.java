/** Content codings: gzip, deflate, Brotli and Zstandard. */
@NullMarked
package org.soundtoll.protocol.coding;

import org.jspecify.annotations.NullMarked;
