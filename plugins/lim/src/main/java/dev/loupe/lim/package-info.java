/** The tracker and mapper of Lim, Lim and Kim, "Real-Time 6-DOF Monocular Visual SLAM in a Large-Scale Environment". */
@NullMarked
package dev.loupe.lim;

import org.jspecify.annotations.NullMarked;
