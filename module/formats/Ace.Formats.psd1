@{
    ModuleVersion    = '1.0'
    TypesToProcess   = 'Ace.Types.ps1xml'
    FormatsToProcess = 'Ace.Incidents.Format.ps1xml', 'Ace.Format.ps1xml', 'Ace.Similarity.Format.ps1xml', 'Ace.Entities.Format.ps1xml', 'Ace.Learning.Format.ps1xml'
}
