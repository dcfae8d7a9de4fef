namespace Ace.Detection;

/// <summary>What a detector makes of a record.</summary>
public enum AnomalyStatus
{
    /// <summary>It is like the learned records.</summary>
    Normal,

    /// <summary>It is strange.</summary>
    Anomaly,

    /// <summary>Too few records have been learned to say.</summary>
    WarmingUp,
}
