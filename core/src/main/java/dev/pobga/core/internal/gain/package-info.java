/** How much more a learner's plans earn than simpler ones would have. */
@NullMarked
package dev.pobga.core.internal.gain;

import org.jspecify.annotations.NullMarked;
