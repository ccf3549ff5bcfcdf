namespace HpMlmc.Statistics;

/// <summary>Fetches some sums that are not in memory. Each call reads anew, so keep it out of loops.</summary>
internal delegate double[] SumReader(int start, int length);
