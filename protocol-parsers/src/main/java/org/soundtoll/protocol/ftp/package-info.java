/** FTP, active and passive. */
@NullMarked
package org.soundtoll.protocol.ftp;

import org.jspecify.annotations.NullMarked;
