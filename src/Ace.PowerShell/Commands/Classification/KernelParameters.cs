using System.Management.Automation;
using Ace.Classification;

namespace Ace.PowerShell.Commands;

// A tensor sketch's settings. The build gives NewSketchClassifierCommand the same: see Ace.PowerShell.csproj.
public sealed partial class GetTensorSketchCommand
{
    [Parameter]
    public int Degree { get; set; } = TensorSketch.DefaultDegree;

    [Parameter]
    public double Offset { get; set; } = TensorSketch.DefaultOffset;

    [Parameter]
    public int Size { get; set; } = TensorSketch.DefaultSize;

    [Parameter]
    public long Seed { get; set; }
}
