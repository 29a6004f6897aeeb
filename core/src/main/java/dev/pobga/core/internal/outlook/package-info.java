/** What is known about rounds before they start. */
@NullMarked
package dev.pobga.core.internal.outlook;

import org.jspecify.annotations.NullMarked;
