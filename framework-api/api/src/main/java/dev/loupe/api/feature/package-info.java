/** Finding, describing and matching points in images. Data is held in flat arrays, one row a feature. */
@NullMarked
package dev.loupe.api.feature;

import org.jspecify.annotations.NullMarked;
