/** Reads the fields of records in other people's schemas, by dotted paths. */
@NullMarked
package dev.pobga.schemas.internal.fields;

import org.jspecify.annotations.NullMarked;
