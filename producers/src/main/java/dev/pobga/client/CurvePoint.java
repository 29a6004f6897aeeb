package dev.pobga.client;

/**
 * One point of an item's fitted curve, in the round that a decision is for.
 *
 * @param amount how much of the item is spent
 * @param mean what that is expected to earn, once it has matured
 * @param low the true curve should be below this with a chance of one in ten
 * @param high the true curve should be above this with a chance of one in ten
 */
public record CurvePoint(double amount, double mean, double low, double high) {}
