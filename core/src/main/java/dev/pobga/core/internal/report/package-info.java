/** What has been reported of recent rounds, and how their outcomes grow with age. */
@NullMarked
package dev.pobga.core.internal.report;

import org.jspecify.annotations.NullMarked;
