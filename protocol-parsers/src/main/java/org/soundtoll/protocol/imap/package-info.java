/** IMAP. */
@NullMarked
package org.soundtoll.protocol.imap;

import org.jspecify.annotations.NullMarked;
