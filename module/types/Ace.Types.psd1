@{
    ModuleVersion  = '1.0'
    TypesToProcess = 'Ace.Types.ps1xml'
}
