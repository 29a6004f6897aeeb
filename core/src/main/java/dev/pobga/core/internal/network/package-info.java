/** Agents and the weights that they mix with. */
@NullMarked
package dev.pobga.core.internal.network;

import org.jspecify.annotations.NullMarked;
