apiVersion: v1
kind: Service
metadata:
  name: fairseat
spec:
  # Headless, so that a client sees every pod. A cluster IP would pin its one connection to one.
  clusterIP: None
  selector:
    app.kubernetes.io/name: fairseat
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
    - name: https
      port: 8080
      targetPort: https
