/** An object's bytes on their way to a sink, and the containers that are opened on it. */
@NullMarked
package org.soundtoll.protocol.content;

import org.jspecify.annotations.NullMarked;
