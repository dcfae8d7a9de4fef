<#
.SYNOPSIS
Finds strange logons among Windows security events, by who logged on, how, and from where.

.EXAMPLE
Get-WinEvent -FilterHashtable @{ LogName = 'Security'; Id = 4624 } -MaxEvents 50000 | ./examples/Find-StrangeLogon.ps1
#>
#Requires -Modules Ace
[CmdletBinding()]
param(
    [Parameter(Mandatory, ValueFromPipeline)] [psobject] $WinEvent
)

begin {
    $logons = [Collections.Generic.List[psobject]]::new()
}

# An event's details have places and no names. -Property 'Properties[5].Value' would reach them too, but names make the reasons readable.
process {
    if ($WinEvent.Id -eq 4624) {
        $values = $WinEvent.Properties.Value
        $logons.Add([pscustomobject]@{ Time = $WinEvent.TimeCreated; User = $values[5]; LogonType = $values[8]; Package = $values[10]; Address = $values[18] })
    }
}

end {
    $logons | Find-AceAnomaly -FieldKind @{ LogonType = 'Category' }
}
