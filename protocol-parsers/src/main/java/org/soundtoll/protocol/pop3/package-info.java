/** POP3. */
@NullMarked
package org.soundtoll.protocol.pop3;

import org.jspecify.annotations.NullMarked;
