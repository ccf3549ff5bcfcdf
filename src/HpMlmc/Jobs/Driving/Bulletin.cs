using HpMlmc.Driver;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Driving;

/// <summary>
/// Tells the user how an iteration's jobs fare: in the status line, and each piece of news once in the log.
/// </summary>
internal sealed class Bulletin(Execution execution)
{
    private readonly HashSet<string> _told = [];
    private Census? _census;

    public void Tell(Census census)
    {
        (_census, execution.Status) = (census, census.ToString());
        execution.CoresAtWork = census
            .Live.Where(task => task.Status!.State == JobState.Running)
            .Sum(task => task.Submission.Assignment.Cores);
        foreach (var task in census.Lost.Where(task => !task.IsInDoubt))
        {
            Warn(
                Invariant(
                    $"Task {task.Index} of {task.Submission.Name} ended as {task.Ending}, with samples left to do."
                )
            );
        }

        foreach (var job in census.In(JobState.Held))
        {
            Warn($"Job {job.Id} is held, and will not start until someone acts. {job.Detail}");
        }
    }

    public void Tell(SchedulerException fault)
    {
        string news =
            fault.Fault == SchedulerFault.Full ? "more at the submit limit" : $"trying again after: {fault.Message}";
        execution.Status = _census is null ? news : $"{_census}; {news}";
        Warn($"The run waits, and tries again. {fault.Message}");
    }

    public void Tell(Finding finding)
    {
        string news = $"The run stops once the solves under way have finished. {finding.Error.Message.Split('\n')[0]}";
        execution.Status = $"{_census}. {news.TrimEnd('.')}";
        Warn(news);
    }

    private void Warn(string news)
    {
        if (_told.Add(news))
        {
            execution.Study.Log.Trouble(news);
        }
    }
}
