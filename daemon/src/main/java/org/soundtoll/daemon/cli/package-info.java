/** The command tree, and what every command shares: options, output and exit codes. */
@NullMarked
package org.soundtoll.daemon.cli;

import org.jspecify.annotations.NullMarked;
