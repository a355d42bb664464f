apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: fairseat
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: fairseat
