/** JSON as plain values. */
@NullMarked
package dev.pobga.spec.internal.json;

import org.jspecify.annotations.NullMarked;
