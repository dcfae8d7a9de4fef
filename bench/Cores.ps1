# Times a command on two cores beside one. It needs Common.ps1, and Linux.

# A new pwsh that makes one call whenever it is given a line, and answers with the ticks that it took.
function Start-Caller([string] $Manifest, [string] $Command, [string] $Cores) {
    $script = "`$ProgressPreference = 'Ignore'; Import-Module '$Manifest'
        while (`$null -ne [Console]::ReadLine()) { [Console]::WriteLine((Measure-Command { $Command 6> `$null }).Ticks) }"
    $program, $arguments = Get-PwshCommandLine $script $Cores
    $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]]$arguments)
    $start.RedirectStandardInput = $true
    $start.RedirectStandardOutput = $true
    [Diagnostics.Process]::Start($start)
}

function Stop-Caller([Diagnostics.Process] $Caller) {
    $Caller.StandardInput.Close()
    $Caller.WaitForExit()
    $Caller.Dispose()
}

function Measure-Call([Diagnostics.Process] $Caller) {
    $Caller.StandardInput.WriteLine()
    $ticks = $Caller.StandardOutput.ReadLine() ?? $(throw 'The pwsh that makes the calls has ended.')
    [TimeSpan]::FromTicks($ticks).TotalSeconds
}

# .NET may go on compiling after a call, and would take a core from the other process's turn.
function Wait-Idle([Diagnostics.Process] $Caller) {
    do {
        $before = $Caller.TotalProcessorTime
        Start-Sleep -Milliseconds 30
        $Caller.Refresh()
    } while ($Caller.TotalProcessorTime -ne $before)
}

# For dozens of calls .NET recompiles busy code, which takes one of two cores for itself. The seventh to ninth calls show
# what that costs. After 24 the two processes take turns call by call, because a shared core's speed changes within seconds.
function Measure-Cores([string] $Subject, [string] $Manifest, [string] $Command) {
    $early = @{}
    $settled = @{}
    foreach ($round in 1..3) {
        $callers = [ordered]@{}
        try {
            foreach ($cores in '0', '0,1') {
                $callers[$cores] = Start-Caller $Manifest $Command $cores
                $calls = 1..24 | ForEach-Object { Measure-Call $callers[$cores] }
                $early[$cores] += $calls[6..8]
                Wait-Idle $callers[$cores]
            }

            foreach ($cores in @('0', '0,1') * 27) {
                $settled[$cores] += @(Measure-Call $callers[$cores])
                Wait-Idle $callers[$cores]
            }
        }
        finally {
            $callers.Values | ForEach-Object { Stop-Caller $_ }
        }
    }

    $one, $two = '0', '0,1' | ForEach-Object { Get-Median $settled[$_] }
    Write-Target "$Subject, two cores" ('{0:0.00} times' -f ($one / $two)) ('{0:0.00} s; on one {1:0.00}' -f $two, $one) 1.7 ($one -ge 1.7 * $two)
    $one, $two = '0', '0,1' | ForEach-Object { Get-Median $early[$_] }
    Write-Line '  while .NET still recompiles' ('{0:0.00} times' -f ($one / $two)) ('{0:0.00} s; on one {1:0.00}' -f $two, $one)
}
