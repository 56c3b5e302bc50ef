/** Binds one YAML file onto each module's options. */
@NullMarked
package org.soundtoll.config;

import org.jspecify.annotations.NullMarked;
