/** Metres and a place on Earth, from the sensors that were recorded beside the pictures. */
@NullMarked
package dev.loupe.sensors;

import org.jspecify.annotations.NullMarked;
