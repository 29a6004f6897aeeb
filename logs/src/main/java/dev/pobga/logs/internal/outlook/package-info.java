/** Reads a file of outlooks, and gives each learner its own. */
@NullMarked
package dev.pobga.logs.internal.outlook;

import org.jspecify.annotations.NullMarked;
