/** A first run on made-up music and traffic. */
@NullMarked
package org.soundtoll.daemon.demo;

import org.jspecify.annotations.NullMarked;
