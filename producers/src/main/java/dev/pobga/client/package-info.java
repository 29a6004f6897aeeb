/** The Java client: apply specs, send feedback and outlooks, follow decisions and draw probes. */
@NullMarked
package dev.pobga.client;

import org.jspecify.annotations.NullMarked;
