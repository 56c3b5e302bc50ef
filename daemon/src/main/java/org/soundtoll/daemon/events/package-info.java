/** Events in Suricata's EVE form, and where they are written. */
@NullMarked
package org.soundtoll.daemon.events;

import org.jspecify.annotations.NullMarked;
