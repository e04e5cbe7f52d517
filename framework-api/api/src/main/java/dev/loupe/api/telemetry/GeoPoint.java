package dev.loupe.api.telemetry;

/** A place on Earth: degrees of WGS 84, and metres above whatever the GPS counts from. */
public record GeoPoint(double latitude, double longitude, double altitude) {}
