/**
 * MPEG audio layer III, decoded straight to its mono mix. Every step after the stereo processing is
 * linear, so the channels are added as early as their windows allow, and the rest is done once.
 */
@NullMarked
package org.soundtoll.fingerprint.layer3;

import org.jspecify.annotations.NullMarked;
