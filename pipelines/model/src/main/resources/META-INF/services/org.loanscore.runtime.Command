org.loanscore.model.TrainCommand
org.loanscore.model.PredictCommand
org.loanscore.model.EvaluateCommand
