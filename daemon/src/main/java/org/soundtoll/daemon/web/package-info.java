/** The receiver's page, and the operator's console with its API. */
@NullMarked
package org.soundtoll.daemon.web;

import org.jspecify.annotations.NullMarked;
