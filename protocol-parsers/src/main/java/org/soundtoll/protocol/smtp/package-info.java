/** SMTP and LMTP. */
@NullMarked
package org.soundtoll.protocol.smtp;

import org.jspecify.annotations.NullMarked;
