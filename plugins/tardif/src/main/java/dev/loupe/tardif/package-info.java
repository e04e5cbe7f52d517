/** The system of Tardif, Pavlidis and Daniilidis (IROS 2008). */
@NullMarked
package dev.loupe.tardif;

import org.jspecify.annotations.NullMarked;
