/** Recognises TLS and SSH, only to count them and leave them alone. */
@NullMarked
package org.soundtoll.protocol.encrypted;

import org.jspecify.annotations.NullMarked;
