/** Decodes zip archives, workbooks and Parquet files into cells of text, in bounded memory. */
@NullMarked
package dev.pobga.logs.internal.formats;

import org.jspecify.annotations.NullMarked;
