namespace HpMlmc.UmBridge.Protocol;

/// <summary>Asks a server small questions: in turn while it is quick, and side by side once it is not.</summary>
/// <remarks>
/// A load balancer queues a job even for a small question. An ordinary server is better off with one connection.
/// </remarks>
internal static class Questionnaire
{
    // More than a stalled reply takes, and less than any scheduler needs to start a job.
    private static readonly TimeSpan Overdue = TimeSpan.FromMilliseconds(100);

    /// <summary>The answers in their order, and whether every one was overdue.</summary>
    public static async Task<(T[] Answers, bool AllOverdue)> AskAsync<T>(
        IReadOnlyList<Func<CancellationToken, Task<T>>> questions,
        int concurrency,
        CancellationToken cancellation
    )
    {
        var answers = new T[questions.Count];
        var firstOverdue = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var ended = questions.Select(_ => new TaskCompletionSource()).ToArray();
        bool allOverdue = true;
        var limits = new ParallelOptions { MaxDegreeOfParallelism = concurrency, CancellationToken = cancellation };
        await Parallel
            .ForAsync(0, questions.Count, limits, async (i, token) =>
            {
                if (i > 0)
                {
                    await Task.WhenAny(ended[i - 1].Task, firstOverdue.Task).WaitAsync(token).ConfigureAwait(false);
                }

                var answer = questions[i](token);
                if (await Task.WhenAny(answer, Task.Delay(Overdue, token)).ConfigureAwait(false) == answer)
                {
                    allOverdue = false;
                }
                else
                {
                    firstOverdue.TrySetResult();
                }

                answers[i] = await answer.ConfigureAwait(false);
                ended[i].SetResult();
            })
            .ConfigureAwait(false);
        return (answers, allOverdue);
    }
}
